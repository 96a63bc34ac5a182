"""Search in several processes: a portfolio on one machine, or pieces of the space on one machine or a cluster."""
