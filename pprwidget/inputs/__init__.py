"""Files and foreign objects, as raw edges."""
