"""What a teacher brings or takes away: a file of lessons, and handouts. Neither needs a server."""
