"""Tables of samples, as spreadsheets and people save them."""
