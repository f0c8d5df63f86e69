"""What people ask: how large, did it change, which is ahead, and what goes with it."""

# By the name that links and the command line use, each in the user's words.
QUESTIONS = {
    "value": "How sure can I be of this number?",
    "trend": "Is it rising, and by how much?",
    "change": "Did it change after a date?",
    "compare": "Do these columns differ, and which is really ahead?",
    "regression": "What goes with it?",
}
