"""The page around the views: header, controls, dialogs, and the answer to each request."""
