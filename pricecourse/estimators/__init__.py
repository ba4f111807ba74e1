"""Estimators, which take a model as an argument and compare it with measures of a panel."""
