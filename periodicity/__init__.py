"""Tell whether simulated time series are strictly periodic, and with which period."""
