"""What the box leads the patient through at a carer's word: practice, or a question. Loaded when used."""
