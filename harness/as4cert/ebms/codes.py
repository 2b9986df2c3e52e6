"""The error codes of ebMS 3.0 Core 6.7 and AS4 3.6."""

from enum import Enum

from as4cert.errors import As4certError


class Code(Enum):
    VALUE_NOT_RECOGNIZED = "EBMS:0001", "ValueNotRecognized", "Content"
    FEATURE_NOT_SUPPORTED = "EBMS:0002", "FeatureNotSupported", "Content", "warning"
    VALUE_INCONSISTENT = "EBMS:0003", "ValueInconsistent", "Content"
    OTHER = "EBMS:0004", "Other", "Content"
    CONNECTION_FAILURE = "EBMS:0005", "ConnectionFailure", "Communication"
    EMPTY_MPC = "EBMS:0006", "EmptyMessagePartitionChannel", "Communication", "warning"
    MIME_INCONSISTENCY = "EBMS:0007", "MimeInconsistency", "Unpackaging"
    BEYOND_CAPABILITY = "EBMS:0008", "FeatureNotSupported", "Unpackaging"
    INVALID_HEADER = "EBMS:0009", "InvalidHeader", "Unpackaging"
    PROCESSING_MODE_MISMATCH = "EBMS:0010", "ProcessingModeMismatch", "Processing"
    EXTERNAL_PAYLOAD_ERROR = "EBMS:0011", "ExternalPayloadError", "Content"
    FAILED_AUTHENTICATION = "EBMS:0101", "FailedAuthentication", "Processing"
    FAILED_DECRYPTION = "EBMS:0102", "FailedDecryption", "Processing"
    POLICY_NONCOMPLIANCE = "EBMS:0103", "PolicyNoncompliance", "Processing"
    MISSING_RECEIPT = "EBMS:0301", "MissingReceipt", "Communication"
    INVALID_RECEIPT = "EBMS:0302", "InvalidReceipt", "Communication"
    DECOMPRESSION_FAILURE = "EBMS:0303", "DecompressionFailure", "Communication"

    def __init__(
        self, error_code: str, short_description: str, category: str, severity: str = "failure"
    ) -> None:
        self.error_code = error_code
        self.short_description = short_description
        self.category = category
        self.severity = severity


class MessageError(As4certError):
    """A message cannot be read or accepted. The fault is its sender's."""

    def __init__(self, code: Code, detail: str) -> None:
        super().__init__(detail)
        self.code = code
