"""What a tool has to say, as plain values: sentences, tables and charts. Nothing here needs Qt."""
