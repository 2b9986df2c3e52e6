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
import com.helger.phase4.model.pmode.IPMode;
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
import com.helger.phase4.model.pmode.resolve.IAS4PModeResolver;
import com.helger.phase4.profile.AS4Profile;
import com.helger.phase4.wss.EWSSVersion;
import java.util.List;
import java.util.Map;

/** The BDEW P-Modes: one for each pair of service and action, open to any sending party. */
final class Bdew implements IAS4PModeResolver {
  private static final String BASE = "https://www.bdew.de/as4/communication/";
  private static final String PARTY_TYPE = "urn:oasis:names:tc:ebcore:partyid-type:";

  static final String PROFILE = "bdew";
  static final String AGREEMENT = BASE + "agreement";
  static final String ACTION = "http://docs.oasis-open.org/ebxml-msg/as4/200902/action";
  static final String PATH_SWITCH = BASE + "services/pathSwitch";
  static final String REQUEST_SWITCH = BASE + "actions/requestSwitch";
  static final String CONFIRM_SWITCH = BASE + "actions/confirmSwitch";

  private static final int RETRIES = 2;
  private static final long RETRY_INTERVAL_MS = 1000;
  private static final Map<String, List<String>> ACTIONS =
      Map.of(
          BASE + "services/MP", List.of(ACTION),
          BASE + "services/FP", List.of(ACTION),
          BASE + "services/RD", List.of(ACTION),
          BASE + "services/KW", List.of(ACTION),
          BASE + "services/SO", List.of(ACTION),
          CAS4.DEFAULT_SERVICE_URL, List.of(CAS4.DEFAULT_ACTION_URL),
          PATH_SWITCH, List.of(REQUEST_SWITCH, CONFIRM_SWITCH));

  final String ownId;

  Bdew(String ownId) {
    this.ownId = ownId;
    // No validator: phase4-lib has none for BDEW, and ours would test us instead of phase4.
    // The last flag keeps test messages from the application.
    MetaAS4Manager.getProfileMgr()
        .registerProfile(
            new AS4Profile(
                PROFILE,
                "BDEW",
                () -> null,
                (from, to, address) -> pmode(from, to, null, null),
                IPModeIDProvider.DEFAULT_DYNAMIC,
                false,
                false));
  }

  static boolean offers(String service, String action) {
    return ACTIONS.getOrDefault(service, List.of()).contains(action);
  }

  static String partyType(String id) {
    if (id.startsWith("99")) {
      return PARTY_TYPE + "unregistered:BDEW";
    }
    return PARTY_TYPE + (id.startsWith("98") ? "unregistered:DVGW" : "iso6523:0088");
  }

  @Override
  public IPMode findPMode(
      String id,
      String service,
      String action,
      String from,
      String to,
      String agreement,
      String address) {
    boolean known = offers(service, action) && AGREEMENT.equals(agreement) && ownId.equals(to);
    return known ? pmode(from, to, service, action) : null;
  }

  static PMode pmode(String from, String to, String service, String action) {
    var on = ETriState.TRUE;
    var leg =
        new PModeLeg(
            new PModeLegProtocol(null, ESoapVersion.SOAP_12),
            PModeLegBusinessInformation.create(service, action, null, CAS4.DEFAULT_MPC_ID),
            new PModeLegErrorHandling(null, null, on, on, on, on),
            null,
            security());
    return new PMode(
        from + "-" + to,
        new PModeParty(partyType(from), from, CAS4.DEFAULT_INITIATOR_URL, null, null),
        new PModeParty(partyType(to), to, CAS4.DEFAULT_RESPONDER_URL, null, null),
        AGREEMENT,
        EMEP.ONE_WAY,
        EMEPBinding.PUSH,
        leg,
        null,
        new PModePayloadService(EAS4CompressionMode.GZIP),
        new PModeReceptionAwareness(on, on, RETRIES, RETRY_INTERVAL_MS, on));
  }

  private static PModeLegSecurity security() {
    var security = new PModeLegSecurity();
    security.setWSSVersion(EWSSVersion.WSS_111);
    security.setX509SignatureAlgorithm(ECryptoAlgorithmSign.ECDSA_SHA_256);
    security.setX509SignatureHashFunction(ECryptoAlgorithmSignDigest.DIGEST_SHA_256);
    security.setX509EncryptionAlgorithm(ECryptoAlgorithmCrypt.AES_128_GCM);
    security.setX509EncryptionMinimumStrength(128);
    security.setPModeAuthorize(false);
    security.setSendReceipt(true);
    security.setSendReceiptNonRepudiation(true);
    security.setSendReceiptReplyPattern(EPModeSendReceiptReplyPattern.RESPONSE);
    return security;
  }
}
