"""The kinds of parameter. One declaration gives the rule, the error and the form field."""
