package as4cert.interop.gaz;

import com.helger.base.state.ETriState;
import com.helger.phase4.attachment.EAS4CompressionMode;
import com.helger.phase4.crypto.ECryptoAlgorithmCrypt;
import com.helger.phase4.crypto.ECryptoAlgorithmSign;
import com.helger.phase4.crypto.ECryptoAlgorithmSignDigest;
import com.helger.phase4.mgr.MetaAS4Manager;
import com.helger.phase4.model.EMEP;
import com.helger.phase4.model.EMEPBinding;
import com.helger.phase4.model.ESoapVersion;
import com.helger.phase4.model.mpc.MPC;
import com.helger.phase4.model.pmode.IPMode;
import com.helger.phase4.model.pmode.IPModeIDProvider;
import com.helger.phase4.model.pmode.PMode;
import com.helger.phase4.model.pmode.PModeParty;
import com.helger.phase4.model.pmode.PModePayloadService;
import com.helger.phase4.model.pmode.leg.PModeLeg;
import com.helger.phase4.model.pmode.leg.PModeLegBusinessInformation;
import com.helger.phase4.model.pmode.leg.PModeLegErrorHandling;
import com.helger.phase4.model.pmode.leg.PModeLegProtocol;
import com.helger.phase4.model.pmode.leg.PModeLegSecurity;
import com.helger.phase4.model.pmode.resolve.IAS4PModeResolver;
import com.helger.phase4.profile.AS4Profile;
import com.helger.phase4.wss.EWSSVersion;

/** The Two-Way/Push-Pull P-Mode of the client "klient1". */
final class Agreement implements IAS4PModeResolver {
  private static final String BASE = "http://gaz-system.pl/MeasurementAPI/";

  static final String PROFILE = "gaz-system";
  static final String REF = BASE + "tpa/klient1/pushPull";
  static final String CHANNEL = BASE + "mpc/klient1";
  static final String FROM = BASE + "role/from";
  static final String TO = BASE + "role/to";
  static final String SERVICE = "GsMeasurementAPI.services:getDataForPartner";
  static final String ACTION = "invoke";

  final PMode pmode;

  Agreement(String client, String server) {
    pmode =
        new PMode(
            "klient1-pushPull",
            new PModeParty("EIC", client, FROM, null, null),
            new PModeParty("EIC", server, TO, null, null),
            REF,
            EMEP.TWO_WAY,
            EMEPBinding.PUSH_PULL,
            leg(),
            leg(),
            new PModePayloadService(EAS4CompressionMode.GZIP),
            null);
    MetaAS4Manager.getMPCMgr().createMPC(new MPC(CHANNEL));
    MetaAS4Manager.getProfileMgr()
        .registerProfile(
            new AS4Profile(
                PROFILE,
                "GAZ-SYSTEM",
                () -> null,
                (from, to, address) -> pmode,
                IPModeIDProvider.DEFAULT_DYNAMIC,
                false,
                false));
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
    return SERVICE.equals(service) && ACTION.equals(action) && REF.equals(agreement) ? pmode : null;
  }

  private static PModeLeg leg() {
    var security = new PModeLegSecurity();
    security.setWSSVersion(EWSSVersion.WSS_111);
    security.setX509SignatureAlgorithm(ECryptoAlgorithmSign.RSA_SHA_256);
    security.setX509SignatureHashFunction(ECryptoAlgorithmSignDigest.DIGEST_SHA_256);
    security.setX509EncryptionAlgorithm(ECryptoAlgorithmCrypt.AES_128_GCM);
    security.setX509EncryptionMinimumStrength(128);
    security.setPModeAuthorize(false);
    security.setSendReceipt(false);
    var on = ETriState.TRUE;
    return new PModeLeg(
        new PModeLegProtocol(null, ESoapVersion.SOAP_12),
        PModeLegBusinessInformation.create(SERVICE, ACTION, null, CHANNEL),
        new PModeLegErrorHandling(null, null, on, on, on, on),
        null,
        security);
  }
}
