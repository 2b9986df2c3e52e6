package as4cert.interop;

import com.helger.phase4.CAS4;
import com.helger.phase4.crypto.ECryptoAlgorithmSign;
import com.helger.phase4.model.pmode.IPMode;
import com.helger.phase4.model.pmode.PMode;
import com.helger.phase4.model.pmode.PModeParty;
import com.helger.phase4.model.pmode.resolve.IAS4PModeResolver;
import java.util.List;
import java.util.Map;

/** The BDEW P-Modes: one for each pair of service and action, open to any sending party. */
final class Bdew implements IAS4PModeResolver {
  private static final String BASE = "https://www.bdew.de/as4/communication/";
  private static final String PARTY_TYPE = "urn:oasis:names:tc:ebcore:partyid-type:";

  static final String PROFILE = "bdew";
  static final String AGREEMENT = BASE + "agreement";
  static final String PATH_SWITCH = BASE + "services/pathSwitch";
  static final String REQUEST_SWITCH = BASE + "actions/requestSwitch";
  static final String CONFIRM_SWITCH = BASE + "actions/confirmSwitch";

  private static final List<String> BUSINESS = List.of(PModes.BUSINESS_ACTION);
  private static final Map<String, List<String>> ACTIONS =
      Map.of(
          BASE + "services/MP", BUSINESS,
          BASE + "services/FP", BUSINESS,
          BASE + "services/RD", BUSINESS,
          BASE + "services/KW", BUSINESS,
          BASE + "services/SO", BUSINESS,
          CAS4.DEFAULT_SERVICE_URL, List.of(CAS4.DEFAULT_ACTION_URL),
          PATH_SWITCH, List.of(REQUEST_SWITCH, CONFIRM_SWITCH));

  final String ownId;

  Bdew(String ownId) {
    this.ownId = ownId;
    PModes.registerProfile(PROFILE, (from, to) -> pmode(from, to, null, null));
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
    return PModes.push(
        new PModeParty(partyType(from), from, CAS4.DEFAULT_INITIATOR_URL, null, null),
        new PModeParty(partyType(to), to, CAS4.DEFAULT_RESPONDER_URL, null, null),
        AGREEMENT,
        service,
        action,
        ECryptoAlgorithmSign.ECDSA_SHA_256);
  }
}
