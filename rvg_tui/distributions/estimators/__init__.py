"""What the maximum-likelihood estimators of several families share."""
