"""Uses a service as a user of Replicate's client does. Takes a scenario's name, and prints what it saw as JSON."""

import asyncio
import json
import os
import sys
import urllib.request

import replicate
import requests
from replicate.exceptions import ModelError, ReplicateError
from replicate.webhook import InvalidSignatureError

MODEL = "model/disease-predictor"
VERSIONED = f"{MODEL}:831"


def night(name="night.edf"):
    return {"edf_file": open(name, "rb")}


def runs():
    async def run_async():
        return [await replicate.async_run(ref, input=night()) for ref in (MODEL, VERSIONED)]

    latest = replicate.models.get(MODEL).latest_version
    outputs = [replicate.run(ref, input=night()) for ref in (MODEL, VERSIONED, latest)]
    outputs.append(replicate.run(VERSIONED, input=night(), wait=False, file_encoding_strategy="base64"))
    return [output["prediction"] for output in outputs + asyncio.run(run_async())]


def outlast_the_wait():
    return replicate.run(VERSIONED, input=night(), wait=2)["prediction"]


def create_and_wait(webhook):
    prediction = replicate.deployments.get("lab/sleepfm").predictions.create(
        input=night(), webhook=webhook, webhook_events_filter=["start", "completed"]
    )
    prediction.wait()
    return {"id": prediction.id, "status": prediction.status}


def cancel_and_list():
    prediction = replicate.predictions.create(version="831", input=night())
    before = prediction.status
    prediction.cancel()
    newest = replicate.predictions.list().results[0]
    return [before, prediction.status, newest.id == prediction.id, newest.status]


def files():
    file = replicate.files.create("night.edf", metadata={"site": "north"})
    seen = [replicate.files.get(file.id) == file, file in replicate.files.list(), replicate.files.delete(file.id)]
    return {"checksums": file.checksums, "seen": seen + [file in replicate.files.list()]}


def lookups():
    model = replicate.models.get(MODEL)
    schemas = model.versions.get("831").openapi_schema["components"]["schemas"]
    return {
        "model": model.id,
        "versions": len(model.versions.list()),
        "required": schemas["Input"]["required"],
        "account": replicate.Client().accounts.current().username,
    }


def failures():
    messages = []
    for name, kind in [("page.edf", ReplicateError), ("short.edf", ModelError)]:
        try:
            replicate.run(VERSIONED, input=night(name))
        except kind as error:
            messages.append(str(error))
    return messages


def validate(headers, body):
    secret = replicate.webhooks.default.secret()

    def is_valid(text):
        try:
            replicate.webhooks.validate(headers=json.loads(headers), body=text, secret=secret, tolerance=300)
        except InvalidSignatureError:
            return False
        return True

    return [is_valid(body), is_valid(body + " ")]


def plain_downloads(study):
    url = f"{os.environ['REPLICATE_BASE_URL']}/v1/studies/{study}/artifacts/report.html"
    headers = {"Authorization": f"Bearer {os.environ['REPLICATE_API_TOKEN']}"}
    with urllib.request.urlopen(urllib.request.Request(url, headers=headers)) as response:
        return [response.read().decode(), requests.get(url, headers=headers).content.decode()]


print(json.dumps(globals()[sys.argv[1]](*sys.argv[2:])))
