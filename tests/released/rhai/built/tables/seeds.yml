pea: { packets: 2, depth: 2.5, months: [3, 4] }
bean: { packets: 1 }
