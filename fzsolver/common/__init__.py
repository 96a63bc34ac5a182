"""What every layer needs: options, thresholds, the stop request and the version."""
