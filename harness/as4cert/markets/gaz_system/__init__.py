"""Poland: the MeasurementAPI of GAZ-SYSTEM."""
