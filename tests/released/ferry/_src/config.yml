url: https://example.org/ferry
