"""The bedside page in Chromium, and a simulated screen."""
