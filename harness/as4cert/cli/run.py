"""as4cert run"""

from argparse import Namespace
from dataclasses import replace
from pathlib import Path

from rich.console import Console
from rich.text import Text

from as4cert.errors import UsageError
from as4cert.reference.launch import defects_of, find_defect
from as4cert.report.allure_steps import AllureSteps
from as4cert.report.folder import prepare_folder, write_reports
from as4cert.report.terminal import LiveProgress, console, summary_lines
from as4cert.suite.job import Job, reference_selections, target_job
from as4cert.suite.runner import run_session
from as4cert.suite.selection import check_declarations, require_matches
from as4cert.suite.verdicts import Certification, exit_status, plain
from as4cert.target.loading import load_target
from as4cert.tester.tester import Tester


def main(arguments: Namespace) -> int:
    jobs = [_target_job(arguments)] if arguments.target else _reference_jobs(arguments)
    folder, out = prepare_folder(arguments.out), console()
    run: list[Certification] = []
    try:
        for job in jobs:
            run.append(_certify(replace(job, quick=arguments.quick), folder, out))
            if run[-1].interrupted:
                break
    except KeyboardInterrupt:
        for certification in run:
            certification.interrupted = True
        raise
    finally:
        write_reports(folder, run)
    for line in summary_lines(run, folder):
        out.print(line)
    return exit_status(run)


def _target_job(arguments: Namespace) -> Job:
    if arguments.defect:
        raise UsageError("--defect is for the reference. With a target, give it to `as4cert serve`")
    target = load_target(arguments.target)
    for option, value in (("profile", target.profile), ("edition", target.edition_used)):
        if getattr(arguments, option) not in (None, value):
            raise UsageError(f"{target.path} has the {option} {value}. Change it there")
    job = target_job(target, arguments.role, tuple(arguments.rule))
    require_matches(job.selection.globs, [job.selection])
    check_declarations(target)
    _ = Tester(target).driver  # a bad key file is told before an earlier report is replaced
    return job


def _reference_jobs(arguments: Namespace) -> list[Job]:
    names = tuple(arguments.defect)
    selections = reference_selections(
        arguments.profile, arguments.role, arguments.edition, tuple(arguments.rule)
    )
    having = [s for s in selections if all(name in defects_of(s.profile) for name in names)]
    for name in names if not having else ():
        find_defect(selections[0].profile, name)
    return [Job(selection, defects=names) for selection in having]


def _certify(job: Job, folder: Path, out: Console) -> Certification:
    selection, target = job.selection, job.target
    name = f"{target.product.name} {target.product.version}" if target else "the reference"
    roles = " and ".join(selection.roles)
    out.print(
        Text(plain(f"Certifying {name}: {selection.profile} {selection.edition}, {roles}"), "bold")
    )
    prompts = target is not None and target.driver is not None and target.driver.kind == "manual"
    with LiveProgress(out, with_bar=not prompts) as progress, job.session(progress) as session:
        allure = ("-p", "allure_pytest.plugin", f"--alluredir={folder / 'allure-results'}")
        return run_session(session, [AllureSteps(session)], (*allure, "--allure-no-capture"))
