"""Where a function of one number has its mass, poles, jumps and tails, and whether it can be a law."""
