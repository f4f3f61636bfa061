"""What every reader shares: cells, numbers, dates, units, headers, the settings grammar and the record of a reading."""
