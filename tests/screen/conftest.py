from support.page.browser import audit, browser  # noqa: F401
