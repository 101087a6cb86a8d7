"""An issued assignment in the forms that other systems grade: Gradescope, PrairieLearn and Moodle."""
