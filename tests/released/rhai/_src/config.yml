url: https://example.org
name: Allotment
timezone: "+08:00"
plot: { number: 14, beds: [north, south] }
