% Reals at the ends of their range, which C libraries report in different ways.
module extreme_reals.
