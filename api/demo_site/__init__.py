"""The demo's synthetic site: a warehouse, a crew that works through it, and what goes wrong on the way."""

from api.demo_site.story import demo_site

__all__ = ["demo_site"]
