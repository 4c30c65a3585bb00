//! The columns of each table, and their usual headers in English, German, French, Spanish and Chinese.
//!
//! Headers are written without case, accents, spaces and punctuation. Two columns of one tier make carhaul
//! ask, so a new word goes into a later tier than those that a file may already be read by.

use crate::input::table::{Field, Kind, Source};

const FROM: &str = "origin fromsite originsite origincode orig pickup pickupsite shipfrom von 起点 始发地 | source \
    | loading collectfrom collection collectionpoint abholort abholung ladeort ladestelle beladeort abgangsort versandort startort ursprung quelle \
      origine depart lieudedepart provenance chargement enlevement origen desde recogida carga \
      出发地 发货地 起运地 发运地 始发站 | start";
const TO: &str = "destination tosite destinationsite destinationcode dest dropoff shipto nach 终点 目的地 \
    | delivery target \
    | unloading deliverto ziel zielort lieferort entladeort entladestelle empfangsort bestimmungsort \
      arrivee vers livraison dechargement destino hasta entrega descarga 到达地 收货地 目的站 终到地 | end";

/// With one of these, a quantity or a capacity is no number of cars.
pub const NOT_CARS: &str =
    "kg t to ton tons tonne tonnes tonnen toneladas lb lbs m m3 cbm ldm l eur usd gbp cny rmb 吨 千克 公斤 米 元";
const MONEY: &str = "cost rate price kosten satz preis cout tarif prix precio eur usd gbp cny rmb chf pln czk € $ £ 成本 费用 单价 运价";
const WEIGHTS: &str = "weight gewicht poids peso 重量";
/// With one of these, a cost is only a part of the whole, or no rate of the carrier.
const PART_COSTS: &str = "fuel diesel toll tolls maut driver fahrer carburant peage combustible peaje actual car";
/// Without its spaces, "truck mile" has "km" in it.
const PART_COSTS_AND_MILES: &str =
    "fuel diesel toll tolls maut driver fahrer carburant peage combustible peaje actual car mile miles";

pub const ORDERS: [Field; 14] = [
    Field::required(
        "id",
        Kind::Id,
        "vin vinno vinnumber car carid vehicleid chassis chassisno 车架号 | orderid order orderno ordernumber 订单号 \
         | chassisnumber fahrgestellnummer fahrgestellnr fahrgestell fin fahrzeugid numerodechassis nochassis niv \
           bastidor numerodebastidor chasis vin码 vin号 车辆识别码 \
         | ordernr auftrag auftragsnummer auftragsnr bestellnummer commande numerodecommande nocommande ncommande \
           nodecommande ndecommande pedido numerodepedido nopedido npedido nodepedido ndepedido 订单编号 运单号 \
         | shipmentid shipmentno reference ref",
    ),
    Field::required(
        "ready_at",
        Kind::Date,
        "ready readydate readytime availableat availablefrom releasedat releasedate \
         | available availabledate readyfrom bereit bereitab bereitam bereitstellung bereitstellungsdatum verfugbarab \
           abholbereit abholbereitab freigabedatum disponible disponiblele datededisponibilite datedemiseadisposition \
           fechadedisponibilidad fechadisponible disponibledesde 可发运日期 可发运时间 下线日期 下线时间 \
           released \
         | orderdate createdat date 日期 \
         | orderedat created auftragsdatum bestelldatum auftragseingang datum datedecommande datecommande \
           fechadepedido fechadelpedido fechapedido fecha 订单日期 下单日期 下单时间 订单时间",
    )
    .made_of("ready bereit disponib availab 可发运 下线", "date datum fecha time for from ab 日期 时间")
    .hinted("ready bereit disponib availab releas pickup abhol mbdat lddat 可发运 下线"),
    Field::optional("ready_time", Kind::TimeOf("ready_at"), "").hinted("time zeit heure hora 时间"),
    Field::required("from", Kind::Site, FROM),
    Field::required("to", Kind::Site, TO),
    Field::optional(
        "promised_at",
        Kind::Date,
        "promised promise promiseddate promisedate promisedby promiseddelivery promiseddeliverydate \
         due dueat duedate deadline liefertermin \
         | sla sladate sladeadline dueby deliverydue deliverydeadline latestdelivery latestdeliverydate \
           solltermin sollliefertermin lieferfrist falligam falligkeit falligkeitsdatum \
           datepromise datedelivraisonpromise datelimite datelimitedelivraison echeance datedecheance \
           fechaprometida fechacomprometida fechadecompromiso fechalimite fechalimitedeentrega vencimiento \
           fechadevencimiento 承诺日期 承诺交期 承诺交付日期 截止日期 交期 要求到达日期 要求交付日期 \
         | requesteddeliverydate requireddeliverydate requireddate wunschtermin termin frist \
           datedelivraisonprevue datedelivraisonsouhaitee fechadeentregaprevista fechadeentregasolicitada",
    )
    .made_of(
        "promis target requir request need commit soll zustelltermin zustellungbis butoir souhait compromis 要求 承诺 计划到",
        "date by datum termin bis fecha 日期 时间",
    )
    .unless("actual pickup ready loading ship shipping dispatch")
    .hinted("promis due deadline deliver termin latest liefer livraison entrega 交付 交货 到达"),
    Field::optional("promised_time", Kind::TimeOf("promised_at"), "").hinted("time zeit heure hora 时间"),
    // "Value (EUR)" is a car's price.
    Field::optional("value", Kind::Number, "urgency").literal(),
    Field::optional(
        "count",
        Kind::Whole,
        "quantity qty numberofcars noofcars anzahl 数量 | cars units \
         | menge stuck stuckzahl anzahlfahrzeuge quantite qte nombredevehicules cantidad unidades 台数",
    )
    .unless(NOT_CARS),
    CLASS,
    Field::optional("model", Kind::Text, MODEL),
    LENGTH,
    WIDTH,
    HEIGHT,
];

/// Who pays for an order, and how much. Earlier releases passed these columns over.
pub const TERMS: [Field; 2] = [
    Field::optional(
        "customer",
        Kind::Text,
        "customername client clientname kunde kundenname auftraggeber cliente 客户 客户名称 \
         | account accountname billto payer principal shipper rechnungsempfanger frachtzahler donneurdordre chargeur 货主 \
         | customerid customercode customerno clientid clientcode kundennr kundennummer",
    ),
    Field::optional(
        "price",
        Kind::Number,
        "pricepercar revenue revenuepercar freightprice transportprice freightrevenue sellrate sellprice \
         erlos umsatz frachtpreis transportpreis frachterlos prixdetransport recette ingreso 运价 收入 \
         | preis prix precio charge charged rate tarif tarifa 单价",
    )
    .unless("list retail msrp rrp vehicle total gesamt km mile"),
];

/// What really became of an order. A bare "Delivery Date" is as often the promise, and so is not among these.
pub const ACTUALS: [Field; 7] = [
    Field::optional(
        "actual_delivered_at",
        Kind::Date,
        "actualdelivery actualdeliverydate actualdeliverytime actualdelivered actualarrival actualarrivaldate ata \
        istliefertermin istlieferdatum istankunft tatsachlichelieferung tatsachlicheslieferdatum \
        datedelivraisonreelle livraisonreelle fechadeentregareal entregareal 实际到达日期 实际到达时间 实际交付日期 实际交付时间 \
        | deliveredat deliveredon delivered delivereddate datedelivered poddate geliefertam zugestelltam livrele \
        entregadoel 签收日期 签收时间",
    ),
    Field::optional("actual_delivered_time", Kind::TimeOf("actual_delivered_at"), ""),
    Field::optional(
        "actual_loaded_at",
        Kind::Date,
        "actualloading actualloadingdate actualloadingtime actualloaded actualpickup actualpickupdate actualdeparture \
        actualdeparturedate atd istladedatum istabholung datedechargementreelle fechadecargareal 实际发运日期 实际发运时间 \
        | loadedat loadedon loaded loadeddate dateloaded pickedupat pickedup geladenam verladenam chargele cargadoel \
        装车日期 装车时间 | despatched despatchedat despatcheddate dispatched dispatchedat dispatcheddate collected collectedat",
    ),
    Field::optional("actual_loaded_time", Kind::TimeOf("actual_loaded_at"), ""),
    Field::optional(
        "actual_carrier",
        Kind::Text,
        "actualtruck actualtruckid actualtruckno actualvehicle actualtransporter istlkw 实际车辆 \
        | truck truckid truckno trucknumber lkw lkwnr camion 车牌号 承运车辆 | carrier carrierid transporter",
    ),
    Field::optional(
        "actual_trip",
        Kind::Text,
        "actualtripno actualtripid actualtour actualload \
        | trip tripno tripid tripnumber tour tourno tournr tournummer tournee viaje 车次 | loadno loadid loadnumber ladungsnummer",
    ),
    Field::optional(
        "actual_cost",
        Kind::Number,
        "actualcosts actualtransportcost actualfreight actualfreightcost istkosten coutreel costereal costoreal 实际运费 实际成本 \
        | transportcost freightcost freight transportkosten frachtkosten coutdetransport costedetransporte 运费 | cost kosten",
    ),
];

const MODEL: &str = "modelname carmodel vehiclemodel modell 车型 | fahrzeugmodell modele modelo 型号 \
    | modeldescription modelcode fahrzeugtyp modellbezeichnung 车型名称";
const CLASS: Field = Field::optional(
    "class",
    Kind::Text,
    "sizeclass carclass vehicleclass | size category \
     | klasse grossenklasse fahrzeugklasse classe gabarit clase 级别 车型级别 \
     | grosse kategorie taille categorie tamano categoria 尺寸 类别",
);
const LENGTH: Field = Field::optional(
    "length",
    Kind::Number,
    "lengthmm lengthcm lengthm lengthin lange 长 | laenge longueur longitud largo 长度 车长",
);
const WIDTH: Field = Field::optional(
    "width",
    Kind::Number,
    "widthmm widthcm widthm widthin breite 宽 | largeur ancho anchura 宽度 车宽",
);
const HEIGHT: Field = Field::optional(
    "height",
    Kind::Number,
    "heightmm heightcm heightm heightin hohe 高 | hoehe hauteur alto altura 高度 车高",
)
.unless("weight");

/// A column of the orders and the models, where weights are of use.
pub const WEIGHT: Field = Field::optional(
    "kg",
    Kind::Number,
    "weight weightkg kerbweight curbweight gewicht leergewicht 重量 \
     | mass masse fahrzeuggewicht poids poidsavide peso 整备质量 车重 weightt gewichtt",
)
.made_of(WEIGHTS, "kg lb pound kerb curb unladen empty vehicle leer")
.unless("gross total gesamt gesamtgewicht zulassiges brut bruto")
.hinted(WEIGHTS);

/// Columns of the orders that no header is taken for. The user names them, or what they hold does.
pub const ORDERS_ON_REQUEST: [Field; 3] = [
    Field::optional("total_kg", Kind::Number, ""),
    Field::optional("line", Kind::Text, ""),
    Field::optional("vin", Kind::Text, ""),
];

/// A table's usual fields, and those that are read on request and that the user has named a column for.
pub fn with_requested(usual: &[Field<'static>], others: &[Field<'static>], source: &Source) -> Vec<Field<'static>> {
    let requested = others.iter().filter(|field| source.columns.contains_key(field.name));
    usual.iter().chain(requested).copied().collect()
}

pub const MODELS: [Field; 5] = [
    Field::required(
        "model",
        Kind::Text,
        "modelname carmodel vehiclemodel modell 车型 | name id | fahrzeugmodell modele modelo 型号 | nom nombre 名称 \
         | modeldescription modelcode fahrzeugtyp modellbezeichnung 车型名称",
    ),
    CLASS,
    LENGTH,
    WIDTH,
    HEIGHT,
];

pub const SITES: [Field; 11] = [
    Field::required(
        "id",
        Kind::Id,
        "site siteid sitecode locationid locationcode code 站点 | name sitename location locationname standort \
         | city ort stadt 名称 城市 \
         | standortid standortnr standortnummer standortcode siteno locationno codesite codedusite codigo codigocentro \
           站点编码 网点编码 网点代码 代码 编码 \
         | nomdusite nomsite standortname 网点名称 | bezeichnung lieu nom emplacement ubicacion lugar sitio nombre 地点 站点名称 网点 \
         | town ville ciudad localidad \
         | nr no dealerno dealernumber dealercode dealerid handlernr handlernummer kundennr kundennummer",
    ),
    Field::optional(
        "kind",
        Kind::Text,
        "sitekind sitetype locationtype | type role category typ art 类型 \
         | standorttyp standortart kategorie typedesite categorie tipo tipodesitio tipodeubicacion categoria 站点类型 网点类型 类别",
    ),
    Field::optional("lat", Kind::Small, "latitude breitengrad 纬度 | breite geobreite latitud"),
    Field::optional("lon", Kind::Small, "lng long longitude langengrad 经度 | lange laengengrad geolange longitud"),
    Field::optional("x", Kind::Number, "xkm | easting | rechtswert"),
    Field::optional("y", Kind::Number, "ykm | northing | hochwert"),
    Field::optional("share", Kind::Number, "demandshare shareofdemand | weight | anteil cuota 份额").literal(),
    Field::optional("opens", Kind::Text, "opensat openingtime | open | offnet geoffnetab ouverture apertura 开门时间"),
    Field::optional(
        "closes",
        Kind::Text,
        "closesat closingtime | close | schliesst geoffnetbis fermeture cierre 关门时间",
    ),
    Field::optional(
        "yard_capacity",
        Kind::Whole,
        "yard yardsize | capacity | stellplatze kapazitat capacite capacidad 容量 库容",
    ),
    Field::optional("region", Kind::Text, "salesregion vertriebsregion 区域 大区"),
];

/// Columns of the sites that are read where coordinates are lacking. The town comes first.
pub const ADDRESS: [Field; 4] = [
    Field::optional(
        "town",
        Kind::Text,
        "city towncity citytown posttown cityname townname municipality locality ort stadt gemeinde plzort ville commune \
         localite ciudad localidad poblacion municipio citta plaats 城市 所在城市 市",
    ),
    Field::optional(
        "postcode",
        Kind::Text,
        "postalcode zip zipcode plz postleitzahl codepostal cp codigopostal cap 邮编 邮政编码",
    ),
    Field::optional("country", Kind::Text, "countrycode land lkz landerkennzeichen pays pais 国家"),
    Field::optional(
        "state",
        Kind::Text,
        "st statecode stateprovince prov province county bundesland kreis landkreis departement provincia 省 省份",
    ),
];

/// As [`ORDERS_ON_REQUEST`].
pub const SITES_ON_REQUEST: [Field; 6] = [
    Field::optional("coordinates", Kind::Text, ""),
    Field::optional("opening_hours", Kind::Text, ""),
    ADDRESS[0],
    ADDRESS[1],
    ADDRESS[2],
    ADDRESS[3],
];

pub const COSTS: [&str; 4] = ["cost_per_km", "cost_per_stop", "cost_per_trip", "cost_per_day"];
/// A fleet's table also has a column of slots for each class.
pub const FLEET: [Field; 23] = [
    Field::required(
        "id",
        Kind::Id,
        "fleet fleetid carrier carrierid carriertype | type name \
         | truck truckid truckno trucknumber vehicle vehicleid vehicleno plate licenseplate licenceplate registration \
           lkw lkwnr lkwid fahrzeug kennzeichen transporter camion vehicule immatriculation vehiculo matricula \
           车辆 车牌 车牌号 车号 卡车 轿运车 | trucktype typ tipo nom | unit unitno unitnumber fleetno fleetnumber",
    ),
    Field::required(
        "home",
        Kind::Site,
        "depot base homebase warehouse \
         | homedepot basedat standort heimatdepot heimatstandort betriebshof niederlassung agence deposito cochera \
           基地 车场 驻地 所属仓库 所属基地 仓库 | location site | hometerminal terminal",
    ),
    Field::optional(
        "count",
        Kind::Whole,
        "quantity qty number carriers trucks numberofcarriers numberoftrucks anzahl | vehicles \
         | quantite nombredecamions cantidad 数量 台数",
    )
    .hinted("truck vehicle number nombre"),
    Field::optional("slots", Kind::Text, ""),
    Field::optional(
        "capacity",
        Kind::Whole,
        "capacitycars carcapacity capacityvehicles capacityunits maxcars maxunits maxvehicles carspaces carspertruck carsperload cars loadfactor spaces \
         kapazitat kapazitaet kapazitatpkw kapazitatfahrzeuge ladekapazitat stellplatze ladefaktor \
         capacite capacitevehicules places capacidad capacidadvehiculos plazas 容量 载车数 车位 车位数 板位 板位数 装载量 载量",
    )
    .unless(NOT_CARS)
    .hinted("capac kapaz"),
    Field::optional(
        COSTS[0],
        Kind::Number,
        "perkm costkm | kostenprokm kostenjekm kostenkm kmkosten kmsatz coutparkm coutaukm coutkm costeporkm costoporkm \
         costekm 每公里成本 每公里费用 公里成本",
    )
    .made_of(MONEY, "km kilomet 公里")
    .unless(PART_COSTS_AND_MILES)
    .hinted("km mile"),
    Field::optional(
        COSTS[1],
        Kind::Number,
        "perstop coststop | kostenprostopp kostenjestopp coutpararret costeporparada costoporparada 每站成本 每站费用",
    )
    .made_of(MONEY, "stop arret parada 每站")
    .unless(PART_COSTS)
    .hinted("stop arret parada"),
    Field::optional(
        COSTS[2],
        Kind::Number,
        "pertrip costtrip | kostenprotour kostenjetour kostenprofahrt coutpartournee coutpartrajet costeporviaje \
         costoporviaje 每趟成本 每趟费用",
    )
    .made_of(MONEY, "trip tour viaje trajet 趟")
    .unless(PART_COSTS)
    .hinted("trip tour viaje"),
    Field::optional(
        COSTS[3],
        Kind::Number,
        "perday costday dailycost | kostenprotag kostenjetag tageskosten tagessatz coutparjour coutjournalier \
         costepordia costopordia costediario costodiario 每日成本 每天成本 每日费用 日成本",
    )
    .made_of(MONEY, "day daily tag jour dia 日 天")
    .unless(PART_COSTS)
    .hinted("day daily tag jour dia month year"),
    Field::optional("cost_per_mile", Kind::Number, "permile costmile").made_of(MONEY, "mile").unless(PART_COSTS),
    Field::optional("cost_per_move", Kind::Number, "permove costmove").hinted("move reload"),
    Field::optional(
        "payload_kg",
        Kind::Number,
        "payload maxpayload payloadt nutzlast nutzlastt zuladung chargeutile cargautil 载重 载重量 额定载重",
    )
    .made_of("payload nutzlast zuladung", "kg lb pound tonne")
    .hinted("payload weight gewicht kg capacityt tonne"),
    Field::optional("hired", Kind::Text, "hire forhire | gemietet loue affrete alquilado 外租"),
    Field::optional("cost_per_hour", Kind::Number, "perhour hourlycost | kostenprostunde coutparheure costeporhora"),
    Field::optional(
        "cost_per_night_out",
        Kind::Number,
        "costpernight nightoutcost nightoutallowance nightoutmoney | ubernachtungspauschale decoucher",
    ),
    Field::optional("roams", Kind::Text, "roaming tramper tramps tramping tramp | fernverkehr grandroutier"),
    Field::optional("home_by", Kind::Text, ""),
    Field::optional("max_nights_out", Kind::Whole, ""),
    Field::optional("max_stops", Kind::Whole, ""),
    Field::optional("max_trip_km", Kind::Number, ""),
    Field::optional("max_trip_hours", Kind::Number, ""),
    // A bare "CO2" may be in grams, or for a year.
    Field::optional("co2_kg_per_km", Kind::Number, "co2ekgperkm kgco2perkm kgco2eperkm co2kgkm co2ekgkm").literal(),
    Field::optional("co2_upstream_kg_per_km", Kind::Number, "").literal(),
];

pub const ROADS: [Field; 6] = [
    Field::required("from", Kind::Site, FROM),
    Field::required("to", Kind::Site, TO),
    Field::optional(
        "km",
        Kind::Number,
        "distancekm distanceinkm kilometres kilometers roadkm kms | kilometer kilometros 公里",
    ),
    Field::optional("miles", Kind::Number, "mi distancemiles distancemi distanceinmiles roadmiles"),
    Field::optional(
        "distance",
        Kind::Number,
        "dist roaddistance 距离 | distancem distancemeters distancemetres meters metres traveldistance drivingdistance \
         totaldistance entfernung distanz strecke distancia 里程 | length lange longueur",
    ),
    Field::optional(
        "hours",
        Kind::Number,
        "h hrs drivinghours travelhours timeh timehours durationh durationhours \
         | drivingtime drivetime traveltime fahrzeit fahrtzeit fahrdauer tempsdetrajet tempsdeconduite tiempodeviaje \
           行驶时间 durations durationsec durationseconds durationmin durationminutes minutes seconds \
         | duration time dauer zeit duree temps duracion tiempo 时长 时间",
    ),
];

/// The lanes of a tender. A bare volume does not say for how long, so it is not among these.
pub const TENDER: [Field; 8] = [
    Field::required("from", Kind::Site, FROM),
    Field::required("to", Kind::Site, TO),
    Field::optional("per_week", Kind::Number, "carsperweek carsaweek weekly prowoche parsemaine porsemana 每周")
        .made_of("car unit vehicle volume qty quantity menge", "week woche semaine semana"),
    Field::optional("per_month", Kind::Number, "carspermonth carsamonth monthly promonat parmois pormes 每月")
        .made_of("car unit vehicle volume qty quantity menge", "month monat mois"),
    Field::optional("per_year", Kind::Number, "carsperyear carsayear annual yearly projahr paran porano 每年 年运量")
        .made_of("car unit vehicle volume qty quantity menge", "year annual annum jahr annuel anual"),
    Field::optional(
        "price",
        Kind::Number,
        "pricepercar ratepercar bid targetprice targetrate | rate preis prix precio 运价",
    ),
    Field::optional(
        "promise_days",
        Kind::Number,
        "days leadtime leadtimedays leaddays transitdays tage laufzeit delai plazo 时效",
    ),
    CLASS,
];

/// What a site is called, beside its id.
pub const SITE_NAME: Field = Field::optional(
    "name",
    Kind::Text,
    "sitename locationname dealername bezeichnung standortname nom nombre 名称 站点名称",
);

const TRUCK: &str = "truck truckid truckno trucknumber fleetno fleetnumber carrierid transporter lkw lkwnr camion 车牌 车牌号 卡车 \
    | vehicle vehicleno registration reg plate licenseplate licenceplate kennzeichen immatriculation matricula unit unitno id";

/// Where and when each truck is next free.
pub const TRUCKS: [Field; 11] = [
    Field::required("carrier", Kind::Text, TRUCK),
    Field::required(
        "site",
        Kind::Site,
        "at location where position place freein nextsite currentlocation standort ort lieu ubicacion 位置 地点",
    ),
    Field::required(
        "free_at",
        Kind::Date,
        "free freefrom nextfree available availableat availablefrom frei freiab verfugbar verfugbarab libre disponible \
         空闲时间 可用时间 | eta back backat freedate",
    ),
    Field::optional("free_time", Kind::TimeOf("free_at"), ""),
    Field::optional(
        "driven_today",
        Kind::Small,
        "drivingtoday hoursdriventoday dailydriving hoursdriven lenkzeitheute tageslenkzeit",
    )
    .hinted("hours driven driving"),
    Field::optional("on_duty_today", Kind::Small, "dutytoday workedtoday shifthours schichtzeit"),
    Field::optional(
        "driven_this_week",
        Kind::Small,
        "drivingthisweek hoursdriventhisweek weeklydriving wochenlenkzeit",
    ),
    Field::optional("on_duty_this_week", Kind::Small, "dutythisweek workedthisweek cyclehours wochenarbeitszeit"),
    Field::optional("driven_last_week", Kind::Small, "drivinglastweek hoursdrivenlastweek lenkzeitvorwoche"),
    Field::optional("weekly_rest_ended", Kind::Date, "lastweeklyrest weeklyrestend wochenruheende"),
    Field::optional("weekly_rest_time", Kind::TimeOf("weekly_rest_ended"), ""),
];

/// What the dispatcher wants of tomorrow's loads.
pub const CHOICES: [Field; 3] = [
    Field::required("choice", Kind::Text, "action decision what aktion"),
    Field::optional("car", Kind::Text, "carid vin order orderno orderid auftrag"),
    Field::optional("carrier", Kind::Text, "truck truckid truckno trucknumber fleetno lkw camion"),
];

/// A row without an end holds for every site.
pub const RATES: [Field; 11] = [
    Field::optional(
        "subcontractor",
        Kind::Text,
        "subbie haulier carrier supplier vendor spediteur spedition subunternehmer unternehmer soustraitant transporteur transportista 承运商",
    ),
    Field::optional("from", Kind::Text, FROM).made_of("from origin von", "region zone area").unless("km mile miles"),
    Field::optional("to", Kind::Text, TO).made_of("to dest nach", "region zone area").unless("km mile miles"),
    Field::optional(
        "price_per_car_km",
        Kind::Number,
        "priceperkm rateperkm percarkm ratepercarkm pricepermile ratepermile pricepercarmile ratepercarmile preisprokm",
    ),
    Field::optional(
        "price_per_load",
        Kind::Number,
        "rateperload perload loadrate loadprice fullload fullloadrate costperload ftl ftlrate preisproladung komplettladung \
         prixparchargement precioporcarga 整车价",
    ),
    Field::optional(
        "price_per_car",
        Kind::Number,
        "ratepercar percar costpercar ratepervehicle pricepervehicle rateperunit priceperunit unitrate unitprice \
         preisprofahrzeug preisjefahrzeug prixparvehicule precioporvehiculo 单台运价 单价 \
         | rate price preis satz prix tarif precio tarifa 运价",
    )
    .unless("km mile load"),
    Field::optional(
        "least_charge",
        Kind::Number,
        "minimumcharge mincharge minimumprice minprice mindestpreis mindestfracht | minimum",
    )
    .unless("km mile miles"),
    Field::optional(
        "days",
        Kind::Number,
        "leadtime leaddays leadtimedays transitdays transittime deliverydays tage laufzeit jours delai dias plazo 时效 天数",
    )
    .unless("h hours hrs"),
    Field::optional("min_km", Kind::Number, "fromkm kmfrom minmiles frommiles milesfrom abkm vonkm kmvon"),
    Field::optional("max_km", Kind::Number, "tokm kmto uptokm maxmiles tomiles milesto uptomiles biskm kmbis"),
    CLASS,
];

#[cfg(test)]
mod tests {
    use super::*;
    use crate::input::table::plain;

    #[test]
    fn each_header_is_in_plain_form_and_means_one_column_of_its_table() {
        for table in [&[&ORDERS[..], &ACTUALS].concat()[..], &MODELS, &SITES, &FLEET, &ROADS, &ADDRESS, &[WEIGHT]] {
            let mut seen = std::collections::HashSet::new();
            for word in table.iter().flat_map(|field| field.synonyms.split_whitespace()).filter(|word| *word != "|") {
                assert_eq!(plain(word), word);
                assert!(seen.insert(word), "{word}");
            }
        }
    }
}
