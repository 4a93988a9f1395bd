"""What a dimension does not say: whether a number is an angle, a percentage, a rate or a temperature."""
