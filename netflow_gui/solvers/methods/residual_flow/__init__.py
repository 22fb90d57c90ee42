"""What the methods that work on the residual network share."""
