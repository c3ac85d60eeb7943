"""The running example, its drawings, and the random draws that let a chapter's code match deplib's."""
