"""The definitions that Nilsen and Vange's model and its moments share."""

# A log change no larger than ZERO counts as none. The others bound "small" and "medium" changes.
ZERO, SMALL, MEDIUM = 0.005, 0.025, 0.05
# In the order of their Table 1.
MOMENTS = [
    "down_medium",
    "down_small",
    "zero",
    "up_small",
    "up_medium",
    "january",
    "corr_up",
    "corr_down",
    "sd",
    "rank12",
    "rank11",
    "rank2",
    "rank1",
]
