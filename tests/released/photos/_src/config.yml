url: https://example.org/album
