"""The open network, its undo stack, its selection and its editable fields."""
