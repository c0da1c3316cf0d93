"""Operations that change what a document shows."""
