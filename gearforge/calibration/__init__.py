"""The calibration print: gauges that find a printer's backlash and bore allowance, and the file that records them."""
