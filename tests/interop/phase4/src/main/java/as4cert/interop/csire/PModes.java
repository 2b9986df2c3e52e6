package as4cert.interop.csire;

import com.helger.base.state.ETriState;
import com.helger.phase4.CAS4;
import com.helger.phase4.crypto.ECryptoAlgorithmCrypt;
import com.helger.phase4.crypto.ECryptoAlgorithmSign;
import com.helger.phase4.crypto.ECryptoAlgorithmSignDigest;
import com.helger.phase4.model.EMEP;
import com.helger.phase4.model.EMEPBinding;
import com.helger.phase4.model.ESoapVersion;
import com.helger.phase4.model.pmode.PMode;
import com.helger.phase4.model.pmode.PModeParty;
import com.helger.phase4.model.pmode.leg.PModeLeg;
import com.helger.phase4.model.pmode.leg.PModeLegBusinessInformation;
import com.helger.phase4.model.pmode.leg.PModeLegErrorHandling;
import com.helger.phase4.model.pmode.leg.PModeLegProtocol;
import com.helger.phase4.model.pmode.leg.PModeLegSecurity;
import com.helger.phase4.wss.EWSSVersion;
import java.util.UUID;

/** The P-Modes of TSSI tables 5 and 6, in phase4's own model. */
final class PModes {
  static final String HUB = "19VPL-348177312M";

  private PModes() {}

  static PMode of(String party, String operation, String variant) {
    boolean peek = operation.equals("PeekMessage");
    return new PMode(
        UUID.randomUUID().toString(),
        new PModeParty(null, party, "SE", null, null),
        new PModeParty(null, HUB, "OIRE", null, null),
        "urn:pl:oire:as4:agreement:" + operation + ":" + variant,
        peek ? EMEP.TWO_WAY : EMEP.ONE_WAY,
        peek ? EMEPBinding.SYNC : EMEPBinding.PUSH,
        leg(peek ? "PeekMessage.request" : operation),
        peek ? leg("PeekMessage.reply") : null,
        null,
        null);
  }

  private static PModeLeg leg(String action) {
    var security = new PModeLegSecurity();
    security.setWSSVersion(EWSSVersion.WSS_111);
    security.setX509SignatureAlgorithm(ECryptoAlgorithmSign.RSA_SHA_256);
    security.setX509SignatureHashFunction(ECryptoAlgorithmSignDigest.DIGEST_SHA_256);
    security.setX509EncryptionAlgorithm(ECryptoAlgorithmCrypt.AES_128_GCM);
    security.setX509EncryptionMinimumStrength(128);
    security.setSendReceipt(false);
    var off = ETriState.FALSE;
    return new PModeLeg(
        new PModeLegProtocol(null, ESoapVersion.SOAP_12),
        PModeLegBusinessInformation.create("MarketMessaging", action, null, CAS4.DEFAULT_MPC_ID),
        new PModeLegErrorHandling(null, null, ETriState.TRUE, off, off, off),
        null,
        security);
  }
}
