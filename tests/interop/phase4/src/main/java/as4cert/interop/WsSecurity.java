package as4cert.interop;

import com.helger.phase4.crypto.AS4CryptParams;
import com.helger.phase4.crypto.AS4SigningParams;
import com.helger.phase4.crypto.ECryptoAlgorithmC14N;
import com.helger.phase4.crypto.ECryptoKeyAgreementMethod;
import com.helger.phase4.crypto.ECryptoKeyDerivationMethod;
import com.helger.phase4.crypto.ECryptoKeyIdentifierType;
import com.helger.phase4.crypto.ECryptoKeyWrapAlgorithm;
import com.helger.phase4.crypto.IAS4DecryptParameterModifier;
import java.security.Security;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.wss4j.common.WSS4JConstants;
import org.apache.wss4j.common.bsp.BSPRule;
import org.apache.wss4j.common.crypto.AlgorithmSuite;
import org.apache.wss4j.dom.handler.RequestData;

/** The message security settings for which a P-Mode has no field. */
final class WsSecurity implements IAS4DecryptParameterModifier {
  static AS4SigningParams signing(AS4SigningParams params) {
    return params
        // Left to choose, Santuario asks for a signature format that only SunEC registers.
        .setSecurityProvider(Security.getProvider("BC"))
        .setKeyIdentifierType(ECryptoKeyIdentifierType.BST_DIRECT_REFERENCE)
        .setUseSingleCertificate(false) // X509PKIPathv1
        .setAlgorithmC14N(ECryptoAlgorithmC14N.C14N_EXCL_OMIT_COMMENTS)
        .setSubjectCertConstraints(Pattern.compile(".*CN=[^,]*EMT\\.MAK.*"));
  }

  /** The ConcatKDF parameters keep WSS4J's defaults, which the suite is meant to catch. */
  static AS4CryptParams encryption(AS4CryptParams params) {
    return params
        .setKeyIdentifierType(ECryptoKeyIdentifierType.X509_SKI_KEY_IDENTIFIER)
        .setKeyAgreementMethod(ECryptoKeyAgreementMethod.ECDH_ES)
        .setKeyDerivationMethod(ECryptoKeyDerivationMethod.CONCAT_KDF)
        .setKeyWrapAlgorithm(ECryptoKeyWrapAlgorithm.AES_128)
        .setEncryptSymmetricSessionKey(true);
  }

  /** Applies to everything incoming, receipts included. */
  @Override
  public void modifyRequestData(RequestData request) {
    var allowed = new AlgorithmSuite();
    allowed.addSignatureMethod(WSS4JConstants.ECDSA_SHA256);
    allowed.addDigestAlgorithm(WSS4JConstants.SHA256);
    allowed.addC14nAlgorithm(WSS4JConstants.C14N_EXCL_OMIT_COMMENTS);
    allowed.addEncryptionMethod(WSS4JConstants.AES_128_GCM);
    allowed.addKeyAgreementMethodAlgorithm(WSS4JConstants.AGREEMENT_METHOD_ECDH_ES);
    allowed.addKeyWrapAlgorithm(WSS4JConstants.KEYWRAP_AES128);
    // No matching maximum: WSS4J would hold the CAs in the token to it too.
    allowed.setMinimumEllipticCurveKeyLength(256);
    request.setAlgorithmSuite(allowed);
    request.setEnableRevocation(true);
    // R3058: phase4's own BDEW client offers this waiver, for references to a path token.
    // R5426: it forbids the bare X509SKI by which BDEW names the recipient's key.
    request.setIgnoredBSPRules(List.of(BSPRule.R3058, BSPRule.R5426));
  }
}
