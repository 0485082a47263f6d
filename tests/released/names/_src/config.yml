plainsite_edition: 2
url: https://example.org
name: Marsh
languages: [en, de]
menu: [{ name: Home, url: / }]
color: "#336699"
