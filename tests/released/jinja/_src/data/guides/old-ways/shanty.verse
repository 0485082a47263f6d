---
title: Shanty
---
Haul on the {{ title | lower }}
rope & rest
