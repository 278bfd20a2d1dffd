"""Run with `panel serve app.py`, or with `python app.py`, which takes the flags of the `levyviz` command."""

if __name__ == "__main__":
    from levyviz.cli import main

    main()
else:
    from levyviz.dashboard import create_page

    create_page().servable(title="levyviz", location=False)
