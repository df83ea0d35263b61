"""The route for a whole plant. The domain plans it; this reads the request, divides the work and writes the result."""
