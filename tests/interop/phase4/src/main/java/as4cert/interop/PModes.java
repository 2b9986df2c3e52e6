package as4cert.interop;

import com.helger.base.state.ETriState;
import com.helger.phase4.CAS4;
import com.helger.phase4.attachment.EAS4CompressionMode;
import com.helger.phase4.crypto.ECryptoAlgorithmCrypt;
import com.helger.phase4.crypto.ECryptoAlgorithmSign;
import com.helger.phase4.crypto.ECryptoAlgorithmSignDigest;
import com.helger.phase4.mgr.MetaAS4Manager;
import com.helger.phase4.model.EMEP;
import com.helger.phase4.model.EMEPBinding;
import com.helger.phase4.model.ESoapVersion;
import com.helger.phase4.model.pmode.IPModeIDProvider;
import com.helger.phase4.model.pmode.PMode;
import com.helger.phase4.model.pmode.PModeParty;
import com.helger.phase4.model.pmode.PModePayloadService;
import com.helger.phase4.model.pmode.PModeReceptionAwareness;
import com.helger.phase4.model.pmode.leg.EPModeSendReceiptReplyPattern;
import com.helger.phase4.model.pmode.leg.PModeLeg;
import com.helger.phase4.model.pmode.leg.PModeLegBusinessInformation;
import com.helger.phase4.model.pmode.leg.PModeLegErrorHandling;
import com.helger.phase4.model.pmode.leg.PModeLegProtocol;
import com.helger.phase4.model.pmode.leg.PModeLegSecurity;
import com.helger.phase4.profile.AS4Profile;
import com.helger.phase4.wss.EWSSVersion;
import java.util.function.BiFunction;

/** What the markets' P-Modes have in common. */
public final class PModes {
  static final String BUSINESS_ACTION = "http://docs.oasis-open.org/ebxml-msg/as4/200902/action";

  private static final ETriState ON = ETriState.TRUE;
  private static final int RETRIES = 2;
  private static final long RETRY_INTERVAL_MS = 1000;

  private PModes() {}

  /** The template makes a P-Mode from the ids of initiator and responder. */
  public static void registerProfile(String id, BiFunction<String, String, PMode> template) {
    // No validator: phase4-lib has none for a market, and ours would test us instead of phase4.
    // The last flag keeps test messages from the application.
    MetaAS4Manager.getProfileMgr()
        .registerProfile(
            new AS4Profile(
                id,
                id,
                () -> null,
                (from, to, address) -> template.apply(from, to),
                IPModeIDProvider.DEFAULT_DYNAMIC,
                false,
                false));
  }

  /** Signed with RSA and encrypted, without a receipt. `notify` is about errors. */
  public static PModeLeg leg(String service, String action, String channel, ETriState notify) {
    var security = new PModeLegSecurity();
    security.setWSSVersion(EWSSVersion.WSS_111);
    security.setX509SignatureAlgorithm(ECryptoAlgorithmSign.RSA_SHA_256);
    security.setX509SignatureHashFunction(ECryptoAlgorithmSignDigest.DIGEST_SHA_256);
    security.setX509EncryptionAlgorithm(ECryptoAlgorithmCrypt.AES_128_GCM);
    security.setX509EncryptionMinimumStrength(128);
    security.setPModeAuthorize(false);
    security.setSendReceipt(false);
    return new PModeLeg(
        new PModeLegProtocol(null, ESoapVersion.SOAP_12),
        PModeLegBusinessInformation.create(service, action, null, channel),
        new PModeLegErrorHandling(null, null, ON, notify, notify, notify),
        null,
        security);
  }

  /** One-Way/Push with receipts, retries and compression, as BDEW and ENTSOG have it. */
  static PMode push(
      PModeParty from,
      PModeParty to,
      String agreement,
      String service,
      String action,
      ECryptoAlgorithmSign signature) {
    var leg = leg(service, action, CAS4.DEFAULT_MPC_ID, ON);
    var security = leg.getSecurity();
    security.setX509SignatureAlgorithm(signature);
    security.setSendReceipt(true);
    security.setSendReceiptNonRepudiation(true);
    security.setSendReceiptReplyPattern(EPModeSendReceiptReplyPattern.RESPONSE);
    return new PMode(
        from.getIDValue() + "-" + to.getIDValue(),
        from,
        to,
        agreement,
        EMEP.ONE_WAY,
        EMEPBinding.PUSH,
        leg,
        null,
        new PModePayloadService(EAS4CompressionMode.GZIP),
        new PModeReceptionAwareness(ON, ON, RETRIES, RETRY_INTERVAL_MS, ON));
  }
}
