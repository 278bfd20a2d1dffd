import asyncio

from levyviz.dashboard.relay import Relay, Subscriber


def test_a_page_that_stalls_or_does_not_listen_delays_nobody(run_async):
    async def run():
        relay, served = Relay(), []

        def subscriber(name, seconds=0):
            async def push():
                served.append(name)
                await asyncio.sleep(seconds)

            made = Subscriber(relay, push)
            made.outdated = lambda: True
            return made

        async def until(count):
            while len(served) < count:
                await asyncio.sleep(0.01)

        running = asyncio.create_task(relay.run())
        await asyncio.sleep(0)
        stalled, deaf, gone, quick = lines = (
            subscriber("stalled", 60),
            subscriber("deaf"),
            subscriber("gone"),
            subscriber("quick"),
        )
        gone.close()
        for each in lines * 2:
            each.wake()
        await until(3)
        stalled.wake()
        deaf.wake()
        quick.listen()
        await until(4)
        running.cancel()
        return served

    assert run_async(asyncio.wait_for(run(), 20)) == ["stalled", "deaf", "quick", "quick"]
