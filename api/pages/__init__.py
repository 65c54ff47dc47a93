"""The public catalogue in the browser, and the layout that the librarians' pages share."""
