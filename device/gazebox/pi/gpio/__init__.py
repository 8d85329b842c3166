"""The libraries through which the daemon reaches the pins."""
