"""The linear rows that each constraint implies."""
