"""as4cert run"""

import os
import time
from argparse import Namespace
from dataclasses import replace
from functools import partial
from pathlib import Path

from rich.console import Console

from as4cert.cli.certification import Run
from as4cert.cli.keys import named_key
from as4cert.errors import UsageError
from as4cert.reference.launch import defects_of, find_defect
from as4cert.report.folder import RUNS, beside, new_dated_folder, remove_old_runs
from as4cert.report.signature import require_signing_key
from as4cert.report.terminal import console
from as4cert.suite.job import Job, reference_selections, target_job
from as4cert.suite.selection import check_declarations, require_matches
from as4cert.suite.unattended import Stop
from as4cert.target.keys import load_proxy
from as4cert.target.loading import load_target
from as4cert.tester.tester import new_tester
from as4cert.wss.credential import Credential


def main(arguments: Namespace) -> int:
    if arguments.out and (arguments.runs or arguments.keep):
        raise UsageError("--runs and --keep are for dated folders, so omit --out")
    arguments.runs = arguments.runs or RUNS
    arguments.end = arguments.deadline and time.time() + arguments.deadline
    if len(arguments.targets) > 1:
        status = _several(arguments)
    else:
        target = next(iter(arguments.targets), None)
        status = _run(arguments, target, arguments.out).execute(console())
    if arguments.keep:
        remove_old_runs(arguments.runs, arguments.keep)
    return status


def _run(arguments: Namespace, target: Path | None, out: Path | None) -> Run:
    jobs = [_target_job(arguments, target)] if target else _reference_jobs(arguments)
    jobs = [replace(job, quick=arguments.quick, payloads_kept=arguments.payloads) for job in jobs]
    return Run(jobs, out, arguments.runs, signer=_signer(arguments), stop=Stop(arguments.end))


def _signer(arguments: Namespace) -> Credential | None:
    if not arguments.sign_key:
        if arguments.sign_certificate:
            raise UsageError("--sign-certificate needs --sign-key")
        return None
    files = arguments.sign_key, arguments.sign_certificate
    return require_signing_key(named_key(*files, arguments.password_env))


def _several(arguments: Namespace) -> int:
    from as4cert.report.overview import folder_names, prepare_overview, write_overview
    from as4cert.suite.parallel import run_in_parallel

    targets = [job.target for path in arguments.targets for job in _run(arguments, path, None).jobs]
    paths = [target.path for target in targets if target]
    if any(target and target.driver and target.driver.kind == "manual" for target in targets):
        raise UsageError("a target with a manual driver needs the terminal, so run it alone")
    names = folder_names(paths)
    folder = arguments.out or new_dated_folder(arguments.runs)
    prepare_overview(folder)
    orders: dict[str, object] = {
        name: partial(_one_of_several, arguments, path, folder / name)
        for name, path in zip(names, paths, strict=True)
    }
    workers = min(len(orders), arguments.jobs or 2 * (os.cpu_count() or 1))
    print(f"Certifying {len(orders)} targets, {workers} at a time.")
    status = write_overview(folder, run_in_parallel(orders, workers, console()), _signer(arguments))
    print(f"Overview: {folder / 'index.html'}")
    return status


def _one_of_several(
    arguments: Namespace, target: Path, out: Path, terminal: Console, stop: Path
) -> int:
    run = _run(arguments, target, out)
    run.earlier, run.stop.file = [other / out.name for other in beside(out.parent)], stop
    return run.execute(terminal)


def _target_job(arguments: Namespace, path: Path) -> Job:
    if arguments.defect:
        raise UsageError("--defect is for the reference. With a target, give it to `as4cert serve`")
    target = load_target(path)
    for option, value in (("profile", target.profile), ("edition", target.edition_used)):
        if getattr(arguments, option) not in (None, value):
            raise UsageError(f"{target.path} has the {option} {value}. Change it there")
    job = target_job(target, arguments.role, tuple(arguments.rule))
    require_matches(job.selection.globs, [job.selection])
    check_declarations(target)
    # A bad key file or a missing password is told before an earlier report is replaced.
    _ = new_tester(target).driver, load_proxy(target)
    return job


def _reference_jobs(arguments: Namespace) -> list[Job]:
    names = tuple(arguments.defect)
    selections = reference_selections(
        arguments.profile, arguments.role, arguments.edition, tuple(arguments.rule)
    )
    listed = [name for name in names if "/" not in name]
    if len(listed) < len(names) and len(selections) > 1:
        raise UsageError("a mutant belongs to one market. Name it with --profile")
    having = [s for s in selections if all(name in defects_of(s.profile) for name in listed)]
    for name in listed if not having else ():
        find_defect(selections[0].profile, name)
    return [Job(selection, defects=names) for selection in having]
