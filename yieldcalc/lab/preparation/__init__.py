"""From the columns of the files to the points of a fit: heat, irradiance, angles, selection and averaging."""
