"""When each value was observed: the order of the times, and the periods that they skip."""
