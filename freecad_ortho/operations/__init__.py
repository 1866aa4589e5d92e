"""The public calls, by topic. Their modules are private."""
