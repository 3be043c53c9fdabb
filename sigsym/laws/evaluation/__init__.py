"""A law whose parameters are numbers, as functions of a ball: a class for each way to get them."""
