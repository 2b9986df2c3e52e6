"""The step vocabulary of the features. Every expected value comes from the scenario's text."""
