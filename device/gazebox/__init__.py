"""The box's side of gazebox. Its public names are those that `gazebox.core` and `gazebox.sim` export."""

__version__ = "0.2.0"
