"""The demo's synthetic site: a warehouse and what is built around it, and what goes wrong on the way."""

from api.demo_site.story import demo_site

__all__ = ["demo_site"]
