"""One module a model: its parameters, its solution and its simulation."""
