"""xmlsec processes same-document references by itself, which makes it an independent check."""

from concurrent.futures import ThreadPoolExecutor

import pytest
import xmlsec
from lxml import etree
from xmlsec import constants as c
from xmlsec import template

from as4cert.ebms import xml
from as4cert.ebms.message import Message
from as4cert.wss import algorithms as alg
from as4cert.wss.security import in_security, security_block
from as4cert.wss.sign import Signing, sign
from as4cert.wss.tokens import Reference, write_reference
from as4cert.wss.verify import verify
from ebms.samples import user_message
from wss.parties import BRAINPOOL, RSA, credential, sent, signed

# Unused, undeclared and doubled namespaces, and all that C14N escapes, sorts or drops.
AWKWARD = f"""<s:Envelope xmlns:s="{xml.SOAP12}" xmlns="urn:default" xmlns:idle="urn:idle"
 xmlns:twin="{xml.SOAP12}" xml:lang="de"><s:Header><eb:Messaging xmlns:eb="{xml.EB}" Id="m"
 twin:mustUnderstand="true"/></s:Header><s:Body Id="b"> <a z="&#10;&#9;" idle:y='"' b="&lt;">
 <b><c>ü&#13;<![CDATA[<&>]]></c></b><d xmlns=""><e/></d><!-- note --><?pi data?></a>
 </s:Body></s:Envelope>""".encode()
PREFIX_LISTS = [(), ("idle",), ("#default",), ("s", "twin", "absent", "#default")]


def context_for(message, key):
    xmlsec.tree.add_ids(message.envelope, ["Id"])
    context = xmlsec.SignatureContext()
    context.key = xmlsec.Key.from_memory(credential(key).key_pem, c.KeyDataFormatPem)
    return context


def xmlsec_accepts(message, key=BRAINPOOL):
    try:
        context_for(message, key).verify(in_security(message, "ds:Signature")[0])
    except xmlsec.VerificationError:
        return False
    return True


def signed_by_xmlsec(c14n=c.TransformExclC14N, prefixes=(), key=BRAINPOOL, uris=("#m", "#b")):
    message = Message(xml.parse(AWKWARD))
    algorithm = c.TransformRsaSha256 if key == RSA else c.TransformEcdsaSha256
    signature = template.create(message.envelope, c14n, algorithm, ns="ds")
    security_block(message).append(signature)
    for uri in uris:
        reference = template.add_reference(signature, c.TransformSha256, uri=uri)
        if not uri:
            template.add_transform(reference, c.TransformEnveloped)
        transform = template.add_transform(reference, c14n)
        if prefixes:
            template.transform_add_c14n_inclusive_namespaces(transform, list(prefixes))
    key_info = template.ensure_key_info(signature)
    context_for(message, key).sign(signature)
    write_reference(key_info, Reference.X509_CERTIFICATE, credential(key).chain)
    return sent(message)


def in_fresh_thread(function, *arguments):
    with ThreadPoolExecutor(1) as pool:
        return pool.submit(function, *arguments).result()


@pytest.mark.parametrize("key", [BRAINPOOL, RSA])
@pytest.mark.parametrize("prefixes", PREFIX_LISTS, ids=" ".join)
def test_each_verifies_what_the_other_signs(key, prefixes):
    assert verify(signed_by_xmlsec(prefixes=prefixes, key=key)).faults == []
    ours = signed(Message(xml.parse(AWKWARD)), key, prefixes=prefixes)
    assert xmlsec_accepts(ours, key)
    ours.body[0].set("b", "changed")
    assert not xmlsec_accepts(ours, key)


@pytest.mark.parametrize("uris", [("#m", "#b"), ("",)], ids=["by id", "enveloped"])
@pytest.mark.parametrize(
    "name",
    [f"{kind}{c}" for kind in ("ExclC14N", "InclC14N", "InclC14N11") for c in ("", "WithComments")],
)
def test_each_canonicalisation(name, uris):
    message = signed_by_xmlsec(getattr(c, f"Transform{name}"), uris=uris)
    assert verify(message).faults == []
    message.body[0].set("b", "changed")
    assert verify(message).state == "invalid"


@pytest.mark.parametrize("prefixes", PREFIX_LISTS, ids=" ".join)
def test_a_fresh_thread_honours_the_prefix_list(prefixes):
    message = signed_by_xmlsec(prefixes=prefixes)
    data = etree.tostring(message.envelope)
    assert in_fresh_thread(lambda: verify(Message(xml.parse(data)))).faults == []
    assert in_fresh_thread(lambda: verify(message.copy())).faults == []
    assert in_fresh_thread(verify, message).faults == []


def test_a_tree_built_in_a_fresh_thread_is_signed_as_it_will_be_read():
    def build():
        message = user_message()
        covers, prefixes = frozenset({"eb:Messaging", "body"}), ("wsse", "S12", "#default")
        sign(message, credential(), Signing(alg.ECDSA_SHA256, covers=covers, prefixes=prefixes))
        return message

    assert xmlsec_accepts(sent(in_fresh_thread(build)))
