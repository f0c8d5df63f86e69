"""Simulators of stationary series, with their exact moments."""
