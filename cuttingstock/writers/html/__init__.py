"""The plan in a browser or a notebook."""

from cuttingstock.writers.html.page import notebook_html, plan_html

__all__ = ["notebook_html", "plan_html"]
