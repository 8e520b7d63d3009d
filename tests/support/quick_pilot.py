"""Short cuts through Textual's own costs, which would otherwise be much of the app's tests."""

import asyncio
import os
import time
import weakref

import textual.app
import textual.css.stylesheet
import textual.pilot
from textual._context import active_app
from textual.screen import Screen

# Textual puts off a resize for 1/120 of a second. Slower timers are a test's to wait for.
_SOON = 0.01
_RESTLESS_SECONDS = 60
_parse, _parsed = textual.css.stylesheet.parse, {}
paint_at_once, _unpainted = Screen._compositor_refresh, weakref.WeakSet()


async def wait_for_idle(min_sleep=0, max_sleep=1):
    """Pilot sleeps 40 ms at each key, and guesses from the processor's time. This asks the event loop.

    `max_sleep` limits only the wait for jobs and timers, so no message is left unhandled.
    """
    app, loop = active_app.get(), asyncio.get_running_loop()
    deadline = time.monotonic() + max_sleep
    while True:
        assert time.monotonic() < deadline + _RESTLESS_SECONDS, "the app never comes to rest"
        await asyncio.sleep(0)
        if loop._ready:
            continue
        screens = app.screen_stack
        working = any(hasattr(each, "jobs") and each.jobs.running for each in screens)
        if screens and screens[-1].is_running and screens[-1]._update_timer._active.is_set():
            screens[-1]._on_timer_update()
        elif (working or _timer_is_near(loop)) and time.monotonic() < deadline:
            await asyncio.sleep(0.002)
        elif not _paint_waiting_screens(app) or time.monotonic() > deadline:
            return


def _timer_is_near(loop):
    return any(not timer.cancelled() and timer.when() < loop.time() + _SOON for timer in loop._scheduled)


def paint_when_idle(screen):
    """A key may lay a screen out several times. Only the last frame is painted, but see `every_frame`."""
    _unpainted.add(screen)
    screen._dirty_widgets.clear()  # the compositor has noted their regions


def _paint_waiting_screens(app):
    waiting = [screen for screen in app.screen_stack if screen in _unpainted and screen.is_running]
    for screen in waiting:
        _unpainted.remove(screen)
        with screen._context():
            paint_at_once(screen)
    return waiting


def parse_once(*source, variable_tokens, **options):
    """Each app would parse every widget's stylesheet again. The tokens are those of the theme's colours."""
    theme = tuple((name, *(token.value for token in tokens)) for name, tokens in variable_tokens.items())
    key = source, theme, tuple(options.items())
    if key not in _parsed:
        _parsed[key] = list(_parse(*source, variable_tokens=variable_tokens, **options))
    return _parsed[key]


def install():
    textual.css.stylesheet.parse = parse_once
    if os.name != "nt":  # there Textual's timers run on threads, out of the loop's sight
        textual.app.wait_for_idle = textual.pilot.wait_for_idle = wait_for_idle
        Screen._compositor_refresh = paint_when_idle
