"""What the page's screens of the shop show and change. Lengths leave here as text to be read."""

from cuttingstock.web.screens.routes import screen_routes

__all__ = ["screen_routes"]
