"""From read answers to verdicts: tolerance, follow-through and diagnosis. No topic is known here."""
