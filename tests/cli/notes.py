"""The small vault that most command line tests share."""

NOTES = {
    "Home.md": "# Home\n\n- [ ] Water the ferns 📅 2025-03-20\n- [x] Pay rent\n",
    "Work/Plan.md": (
        "---\nstatus: active\nrating: 4\ntags: project\n---\n"
        "- [ ] Draft the plan #urgent\n\nSee [[Home]].\n"
    ),
    "Work/Old Plan.md": "---\nstatus: done\nrating: 12\ntags: project\n---\nNothing left.\n",
}
