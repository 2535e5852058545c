"""Steps in time. A stepper is given what it needs of a flow, and knows no flow by name."""
