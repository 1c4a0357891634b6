"""Using the page as a person does."""

from pathlib import Path

from playwright.sync_api import expect

NO_SCRIPT = "assets/perch.svg"  # a page of the same origin that costs nothing, and stores nothing
IS_DRAWN = """(link) => {
  const results = document.querySelector("#frame[data-state=shown] #results[data-state=ready]");
  return results && RegExp(link).test(results.dataset.link);
}"""
IS_THERE = "(selector) => document.querySelector(selector)"


class Driver:
    def __init__(self, browser, url, width=1366, height=768, context=None, **options):
        self.url, self.problems, self.requests = url, [], []
        context = context or browser.new_context(viewport={"width": width, "height": height}, **options)
        self.page = context.new_page()
        self.page.on("console", lambda line: line.type == "error" and self.problems.append(line.text))
        self.page.on("pageerror", lambda error: self.problems.append(str(error)))
        self.page.on("request", self._note_request)

    def beside(self):
        """Open another tab of the same user."""
        other = Driver(None, self.url, context=self.page.context)
        other.problems = self.problems
        return other

    def _note_request(self, request):
        self.requests.append(request.url)
        if not request.url.startswith((self.url, "blob:", "data:")):
            self.problems.append(f"asked for {request.url}")

    def look_like(self, width=1366, height=768, color_scheme="light", reduced_motion="no-preference"):
        self.page.set_viewport_size({"width": width, "height": height})
        self.page.emulate_media(color_scheme=color_scheme, reduced_motion=reduced_motion)
        return self

    def forget_everything(self):
        """Leave the tab as a new user's, but for the browser's own caches."""
        self.page.unroute_all(behavior="ignoreErrors")
        self.page.mouse.move(0, 0)
        self.go(NO_SCRIPT)
        self.page.evaluate("localStorage.clear(), sessionStorage.clear()")
        self.page.goto("about:blank")
        session = self.page.context.new_cdp_session(self.page)
        session.send("Page.resetNavigationHistory")
        session.detach()
        self.problems.clear()
        self.requests.clear()
        return self

    def as_new_user(self, address):
        """Hand the tab on to another person, which is quicker than opening one more."""
        assert self.problems == []
        return self.forget_everything().look_like().go(address)

    def __call__(self, selector, **options):
        return self.page.locator(selector, **options)

    def go(self, address):
        self.page.goto(self.url + address)
        return self

    def drawn(self, link="v="):
        """Wait until a finished run whose link matches is on the page."""
        self.page.wait_for_function(IS_DRAWN, arg=link, polling=30, timeout=40_000)
        return self

    def until(self, selector, timeout=20_000):
        """Wait until something matches. `expect` would describe the whole page at each try, which is slow."""
        self.page.wait_for_function(IS_THERE, arg=selector, polling=30, timeout=timeout)
        return self

    def press(self, name):
        self.page.get_by_role("button", name=name, exact=True).click()

    def more(self, name):
        self("#more summary").press("Enter")
        self.press_by_keyboard(name)

    def unfold_the_start(self):
        self.page.get_by_text("Model, start and length of run").click()

    def press_by_keyboard(self, name):
        self.page.get_by_role("button", name=name, exact=True).press("Enter")

    def choose(self, label, option):
        self.page.get_by_role("textbox", name=label, exact=True).click()
        self.page.get_by_role("option", name=option, exact=True).click()

    def box(self, name):
        return self(f"[data-parameter={name}] .typed input")

    def thumb(self, name):
        return self(f"[data-parameter={name}] [role=slider]")

    def type(self, name, value):
        self.box(name).fill(str(value))
        self.box(name).press("Enter")

    def figure(self, name, expression):
        """Evaluate JavaScript with `data` and `layout` of a figure."""
        self.until(f"#{name} .trace, #{name} .hm")
        plot = self(f"#{name}.js-plotly-plot, #{name} .js-plotly-plot")
        return plot.evaluate(f"({{_fullData: data, layout}}) => {expression}")

    def done(self, view):
        """Wait until all of a sweep or of the equilibria is on the page."""
        self.until(f"#{view}-view[data-state=done]", timeout=200_000)
        expect(self(".dash-graph--pending")).to_have_count(0)
        self.page.evaluate("new Promise((done) => requestAnimationFrame(() => setTimeout(done, 100)))")
        return self

    def pixel(self, name, x, y=None):
        """Where a point of the data lies on the screen."""
        box = self(f"#{name} .nsewdrag").first.bounding_box()
        (x0, x1), (y0, y1) = self.figure(name, "[layout.xaxis.range, layout.yaxis.range]")
        height = 0.5 if y is None else (y1 - y) / (y1 - y0)
        return box["x"] + box["width"] * (x - x0) / (x1 - x0), box["y"] + box["height"] * height

    def click_on(self, name, x, y):
        """Plotly takes a click to be on what it last saw the pointer over."""
        self(f"#{name}").scroll_into_view_if_needed()
        for nudge in range(40):  # a figure that is being resized misses the pointer
            across, down = self.pixel(name, x, y)
            self.page.mouse.move(across + nudge % 2, down)
            self.page.wait_for_timeout(120)
            if self(f"#{name} .hovertext").count():
                break
        expect(self(f"#{name} .hovertext")).to_be_visible()
        self.page.mouse.click(*self.pixel(name, x, y))

    def hold(self, containing):
        """Keep back the next callback whose request holds these words. Call what is returned to wait for it."""
        held = []

        def handle(route):
            is_wanted = not held and containing in route.request.post_data
            held.append(route) if is_wanted else route.fallback()

        def wait():
            while not held:
                self.page.wait_for_timeout(20)
            return held[0]

        self.page.route("**/_dash-update-component", handle)
        return wait

    def drag(self, start, end, steps=5):
        self.page.mouse.move(*start)
        self.page.mouse.down()
        self.page.mouse.move(*end, steps=steps)
        self.page.mouse.up()

    def download(self, click):
        with self.page.expect_download() as waiting:
            click()
        return Path(waiting.value.path()).read_bytes()

    def upload(self, button, name, content):
        self.upload_file(button, {"name": name, "mimeType": "text/plain", "buffer": content})

    def upload_file(self, button, file):
        """A large file is best given as a path, since its content would be sent through the page's script."""
        self.until("#frame[data-state=shown]")
        with self.page.expect_file_chooser() as waiting:
            self.press(button)
        waiting.value.set_files(file)
