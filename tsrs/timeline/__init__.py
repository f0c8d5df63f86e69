"""When each value was observed. The reader, the questions and the steps all ask here."""
