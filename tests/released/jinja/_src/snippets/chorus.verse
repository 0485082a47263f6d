Heave
ho
