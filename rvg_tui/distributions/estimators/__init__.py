"""Code that the maximum-likelihood estimators of several families share."""
