"""Run with `panel serve app.py`, or with `python app.py`, which takes the flags of the `levyviz` command."""

if __name__ == "__main__":
    from levyviz.cli import main

    main()
else:
    from levyviz.dashboard import create_page
    from levyviz.explorer.served import requested_explorer

    front = requested_explorer() or create_page()
    front.servable(title="levyviz", location=False)
